"""The keys that steer a simulated walker."""

from kivy.core.window import Keyboard, Window

from lodewave_app.sensors.simulated import SimulatedSource

KEYS_HINT = "Hold Up to walk, Left or Right to turn"

_UP, _LEFT, _RIGHT = (Keyboard.keycodes[name] for name in ("up", "left", "right"))


class Steering:
    def __init__(self, source: SimulatedSource) -> None:
        self._source = source
        self._held: set[int] = set()
        Window.bind(on_key_down=self._pressed, on_key_up=self._released)

    def _pressed(self, _window: object, key: int, *_: object) -> None:
        self._steer(self._held | {key})

    def _released(self, _window: object, key: int, *_: object) -> None:
        self._steer(self._held - {key})

    def _steer(self, held: set[int]) -> None:
        self._held = held
        self._source.walker.walking = _UP in held
        self._source.turning = (_RIGHT in held) - (_LEFT in held)
