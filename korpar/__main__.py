from korpar.cli import main

main()
