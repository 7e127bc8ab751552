"""People, projects, roles and invitations."""
