"""What `serve --demo` adds: simulated signals, through the services that real ones take."""
