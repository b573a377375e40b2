"""`python -m grader` is the `vibgrade` command."""

from grader.cli import main

if __name__ == "__main__":
    main()
