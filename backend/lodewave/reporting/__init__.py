"""What a receiver and the server share: their messages, and how CSI becomes measurements."""
