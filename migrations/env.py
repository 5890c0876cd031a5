"""Alembic's entry point. The caller supplies a connection that is already in a transaction."""

from alembic import context

from catalog.store.schema import metadata

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata,
    transactional_ddl=True,
)
with context.begin_transaction():
    context.run_migrations()
