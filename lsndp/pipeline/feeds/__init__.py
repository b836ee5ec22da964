"""Taking in demand feeds: the inbox, validation, quarantine and the drift that is a shock."""
