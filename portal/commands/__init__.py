"""One module for each `wearwise` command, imported only when it is called.

A command has a docstring, whose first line is its summary in the help, `add_arguments(parser)`
and `run(args)`, which may return an exit status.
"""
