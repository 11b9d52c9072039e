from ledsim.main import main

raise SystemExit(main())
