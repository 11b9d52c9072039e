from ledsim.main import program

raise SystemExit(program())
