"""The room: participants, rounds, answers and pooling."""
