"""Taking in demand feeds: the inbox, validation, quarantine and the test for a shock."""
