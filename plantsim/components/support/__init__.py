"""What several types share. No type is defined here."""
