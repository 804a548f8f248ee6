"""A run from start to end: its books, its accounts and its settled year; and the rig."""
