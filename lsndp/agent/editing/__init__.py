"""The edit policy, which learns which changes to a network in service are worth trying."""
