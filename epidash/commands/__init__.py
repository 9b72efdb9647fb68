"""What each command of the command line does. `epidash.cli` declares their arguments."""
