"""Runs the migrations on the connection that `lodewave.store.database` hands over."""

from alembic import context

from lodewave.store.models import Base

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Base.metadata,
    render_as_batch=True,
)
context.run_migrations()
