"""Looking for evidence. Nothing that is found here is believed until it has been checked."""
