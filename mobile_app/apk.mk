APK_DIR ?= build/android
APK_COMMANDS ?= git javac keytool gcc g++ autoconf automake libtoolize pkg-config cmake patch zip unzip
# buildozer installs packages wherever it runs, so it gets an environment of its own.
APK_VENV = $(abspath $(APK_DIR))/venv

.PHONY: apk apk-prerequisites

apk: apk-prerequisites $(READY)
	$(BIN)/python mobile_app/stage.py $(APK_DIR)
	test -x $(APK_VENV)/bin/pip || $(BIN)/python -m venv $(APK_VENV)
	$(APK_VENV)/bin/pip install --quiet buildozer==1.6.0 setuptools
	cd $(APK_DIR) && VIRTUAL_ENV=$(APK_VENV) PATH="$(APK_VENV)/bin:$$PATH" buildozer android debug
	@echo "The APK is in $(APK_DIR)/bin. Install it with: adb install -r $(APK_DIR)/bin/*.apk"

apk-prerequisites:
	@missing=; \
	for command in $(APK_COMMANDS); do \
		command -v $$command >/dev/null || missing="$$missing $$command"; \
	done; \
	if [ -n "$$missing" ]; then \
		echo "Building the APK needs these commands, which are missing:$$missing" >&2; \
		echo "docs/android.md lists the packages to install." >&2; \
		exit 1; \
	fi
	@case "$(APK_VENV)" in *" "*) \
		echo "python-for-android cannot build under a path with a space. Set APK_DIR to another." >&2; exit 1;; \
	esac
