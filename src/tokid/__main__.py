"""`python -m tokid`."""

from tokid.cli import main

if __name__ == "__main__":
    main()
