"""Where python-for-android starts the app."""

from lodewave_app.launch import main

if __name__ == "__main__":
    main()
