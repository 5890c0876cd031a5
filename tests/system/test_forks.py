"""A fork does not hang, whatever other threads are doing with the package."""

import subprocess
import sys

import pytest

from tests.helpers import needs_posix

pytestmark = needs_posix("fork")

START = """
import os, signal, sys, threading, time
from catalog import Catalog
library, ready, done = Catalog(), threading.Event(), threading.Event()
def label():
    with library.engine.connect() as connection:
        return connection.exec_driver_sql("SELECT u_label('I,X', 6)").scalar()
def fork(child):
    if not (process := os.fork()):
        child()
        sys.exit()
    for _ in range(3000):
        if (ended := os.waitpid(process, os.WNOHANG))[0]:
            return ended[1]
        time.sleep(0.01)
    os.kill(process, signal.SIGKILL)
    return "hung"
"""
IN_A_READ = """
def hold(connection):  # SQLite keeps the connection's lock while it calls a function
    connection.connection.create_function("hold", 0, lambda: ready.set() or done.wait())
    connection.exec_driver_sql("SELECT hold()")
def work(): library._reader.read(hold)
if forks := sys.modules.get("catalog.system.forks"): forks.WAIT_SECONDS = 0
"""
IN_A_LONG_QUERY = """
sys.modules["catalog.system.forks"].WAIT_SECONDS = 1000
def work():
    with library.engine.connect() as connection:
        connection.connection.create_function("more", 0, lambda: ready.set() or not done.is_set())
        connection.exec_driver_sql(
            "WITH RECURSIVE k(x) AS (SELECT 1 UNION ALL SELECT x FROM k WHERE more()) "
            "SELECT count(*) FROM k")
"""
IN_THE_FIRST_CONNECTION = """
from sqlalchemy import event
def hold(*_):
    if not ready.is_set(): ready.set(); done.wait()
event.listen(library.engine, "connect", hold)
work = label
"""
IN_A_MIGRATION = """
from catalog.store import migrate
def work():
    with migrate._ALEMBIC: ready.set(); time.sleep(0.2)
def label(label=label):
    with migrate._ALEMBIC: return label()
"""
END = """
threading.Thread(target=work, daemon=True).start()
ready.wait()
print(fork(lambda: print(label(), library.lookup("S3").u_label)))
done.set()
"""


@pytest.mark.parametrize(
    "work",
    [IN_A_READ, IN_A_LONG_QUERY, IN_THE_FIRST_CONNECTION, IN_A_MIGRATION],
    ids=["read", "query", "connect", "migration"],
)
def test_the_child_of_a_fork_answers_and_exits(work):
    command = [sys.executable, "-c", START + work + END]
    done = subprocess.run(command, capture_output=True, text=True, timeout=250)
    assert done.stdout.split() == ["6.2.1", "6.4.3", "0"], done.stderr
