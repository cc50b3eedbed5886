"""What each command does between its options and its printing. A server's jobs run the same code.

Each module has `Options`, named as the command's flags, and `run(files, options, context)`, which gives an
`Outcome` or a `Failure` for each file. Plotting is imported only when a picture is asked for.
"""
