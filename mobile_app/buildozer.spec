# Paths count from the directory that stage.py fills. docs/android.md explains the pins and permissions.

[app]
title = Lodewave
package.domain = org.lodewave
package.name = lodewave
version.filename = %(source.dir)s/lodewave_core/__init__.py
version.regex = __version__ = "(.+)"

source.dir = app
icon.filename = icon.png
presplash.filename = icon.png
android.presplash_color = #ffffff
orientation = portrait
fullscreen = 0

# Keep the last two pins, and the underscore: newer releases have wheels that python-for-android mishandles.
requirements = python3,kivy==2.3.1,plyer==2.1.0,chardet==5.2.0,charset_normalizer==2.1.1

android.api = 34
android.minapi = 24
android.ndk = 28c
android.archs = arm64-v8a
android.permissions =
    android.permission.INTERNET,
    android.permission.ACCESS_NETWORK_STATE,
    android.permission.ACCESS_WIFI_STATE,
    android.permission.ACCESS_FINE_LOCATION,
    android.permission.ACCESS_COARSE_LOCATION,
    android.permission.VIBRATE

# Android stops measuring the signal when the screen goes off.
android.wakelock = True
# A backup would copy the pairing token to another phone.
android.allow_backup = False
android.manifest.intent_filters = intent_filters.xml
# A link must reach the running app, not start a second Python in its process.
android.manifest.launch_mode = singleTask

# Release 2026.5.9.
p4a.branch = master
p4a.commit = 58d21141f17c889bf8585f5665921d72028f8831

[buildozer]
log_level = 2
