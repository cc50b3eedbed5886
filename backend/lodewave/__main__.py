from lodewave.cli import main

main()
