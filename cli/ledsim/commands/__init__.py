"""One module a subcommand; `ledsim.main` lists them."""
