"""An old SQLite, a file system without locks, and a process that runs short."""

import ast
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager, suppress

import pytest

from catalog import Catalog, StoreError
from catalog.store.connection import raw_connection
from catalog.store.reader import fill_in_tables
from tests import published
from tests.helpers import COMMAND, ROOT, SHIPPED, needs_posix, sql

FUNCTIONS_OF_3_26 = {
    *("abs", "avg", "char", "coalesce", "count", "glob", "group_concat", "hex", "ifnull", "instr"),
    *("json_extract", "json_valid", "length", "like", "lower", "ltrim", "max", "min", "nullif"),
    *("printf", "quote", "rank", "replace", "round", "row_number", "rtrim", "substr", "sum"),
    *("total", "trim", "typeof", "unicode", "upper"),
}
"""Some of those that SQLite 3.26 has. Before adding one, see sqlite.org/changes.html."""
NEWER_SQL = re.compile(
    r"\b(RETURNING|NULLS (FIRST|LAST)|MATERIALIZED|(RIGHT|FULL)( OUTER)? JOIN|DISTINCT FROM"
    r"|DROP COLUMN|VACUUM INTO|GENERATED ALWAYS|sqlite_(temp_)?schema|ON CONFLICT DO UPDATE)\b"
    r"|\bFILTER \(|\) STRICT\b|->>|\biif\("
)
COOKBOOK = re.findall(r"```sql\n(.*?)```", (ROOT / "docs/database.md").read_text("utf-8"), re.S)


@pytest.fixture
def as_in_3_26(monkeypatch):
    """Deny newer functions on every connection, and look for newer syntax in what was run."""
    connect, statements = sqlite3.connect, set()

    def authorize(action, _, name, *__):
        newer = action == sqlite3.SQLITE_FUNCTION and name not in FUNCTIONS_OF_3_26
        return sqlite3.SQLITE_DENY if newer else sqlite3.SQLITE_OK

    def limited(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_authorizer(authorize)
        connection.set_trace_callback(statements.add)
        connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, 999)
        return connection

    for module in (sqlite3, sqlite3.dbapi2):  # SQLAlchemy uses the second, and heeds its version
        monkeypatch.setattr(module, "connect", limited)
        monkeypatch.setattr(module, "sqlite_version_info", (3, 26, 0))
    yield
    assert statements
    assert not list(filter(NEWER_SQL.search, statements))


@pytest.mark.parametrize("version", ["0001", "0002", "0003", "0004"])
def test_reading_building_and_auditing_need_only_3_26(db, version, request, short_searches):
    with closing(sqlite3.connect(db)) as connection:
        connection.executescript((published.DATA / f"format_{version}.sql").read_text())
    request.getfixturevalue("as_in_3_26")
    library = Catalog(db)
    with closing(raw_connection(db, "ro")) as connection:
        fill_in_tables(connection, version)
        assert connection.execute("SELECT locc FROM distinguishability").fetchall()
    library.build(4, 4, distinguish=True, jobs=1)
    library.build_thresholds(5, jobs=1)
    assert library.census(4, 4).u_class_count == len(list(library.classes(4, 4))) == 10
    assert [check for check in library.verify() if not check.passed] == []


def test_the_views_and_the_cookbook_need_only_3_26(as_in_3_26):
    views = sql(SHIPPED, "SELECT name FROM sqlite_master WHERE type = 'view'")
    assert views
    assert COOKBOOK
    for query in [*COOKBOOK, *(f"SELECT * FROM {name} LIMIT 1" for (name,) in views)]:
        assert sql(SHIPPED, query)


def test_no_string_in_the_package_has_newer_sql():
    sources = [*(ROOT / "catalog").rglob("*.py"), *(ROOT / "migrations").rglob("*.py")]
    nodes = (node for path in sources for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    strings = [str(node.value) for node in nodes if isinstance(node, ast.Constant)]
    assert not list(filter(NEWER_SQL.search, strings))


@pytest.mark.parametrize(
    "command", ["lookup S3", "verify", "info", "sql SELECT(1)", "build --d 3 --n 3 --db new"]
)
def test_an_older_sqlite_is_refused_by_name(refused, monkeypatch, command):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 25, 3))
    message = refused(*command.split())
    assert "SQLite 3.25.3" in message
    (least,) = re.findall(r"SQLite [\d.]+ or later", message)
    assert least in (ROOT / "docs/database.md").read_text("utf-8")


NO_LOCKS = """
#define _GNU_SOURCE
#include <errno.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { GET_LOCK = 5, SET_LOCK = 6, WAIT_FOR_LOCK = 7 };

int fcntl(int file, int command, ...) {
    va_list rest;
    va_start(rest, command);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    if (command < GET_LOCK || command > WAIT_FOR_LOCK)
        return syscall(SYS_fcntl, file, command, argument);
    errno = FAILURE;
    return -1;
}

int fcntl64(int, int, ...) __attribute__((alias("fcntl")));
"""


@pytest.fixture(params=["ENOLCK", "ENOSYS"])
def without_locks(request, tmp_path):
    """Run a command in a process where every lock on a file fails with this error."""
    if sys.platform != "linux" or not shutil.which("cc"):
        pytest.skip("failing locks are mocked with LD_PRELOAD, which needs Linux and a C compiler")
    library = tmp_path / "no_locks.so"
    compiling = ["cc", "-shared", "-fPIC", f"-DFAILURE={request.param}", "-xc", "-", "-o", library]
    subprocess.run(compiling, input=NO_LOCKS, text=True, check=True)
    preloaded = f"{library} {os.environ.get('LD_PRELOAD', '')}"
    options = {"env": os.environ | {"LD_PRELOAD": preloaded}, "capture_output": True, "text": True}
    return lambda *arguments: subprocess.run([*COMMAND, *arguments], timeout=60, **options)


@pytest.mark.slow
def test_the_shipped_file_is_read_without_locks(without_locks):
    assert "6.4.3" in without_locks("lookup", "S3").stdout
    assert "6.4.3" in without_locks("sql", "SELECT u_label('S3', 6) FROM families LIMIT 1").stdout


@pytest.mark.slow
def test_any_other_file_is_refused_for_lack_of_locks(db, without_locks):
    Catalog(db).build(3, 3)
    shutil.copy(db, f"{db}.3-4.rows.partial")  # which must not pass for a running build
    before = db.read_bytes()
    for command in (("info", "--db", db), ("build", "--d", "3", "--n", "4", "--db", "new")):
        done = without_locks(*command)
        assert (done.returncode, "does not support file locks" in done.stderr) == (2, True)
    assert db.read_bytes() == before


@contextmanager
def free_descriptors(count):
    """Leave this process only so many file descriptors to open."""
    import resource

    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    with ExitStack() as stack:
        stack.callback(resource.setrlimit, resource.RLIMIT_NOFILE, limits)
        resource.setrlimit(resource.RLIMIT_NOFILE, (min(limits[0], 512), limits[1]))
        taken = []
        with suppress(OSError):
            while True:
                taken.append(os.open(os.devnull, os.O_RDONLY))
        for descriptor in taken[count:]:
            stack.callback(os.close, descriptor)
        for descriptor in taken[:count]:
            os.close(descriptor)
        yield


@needs_posix("limit on file descriptors")
def test_a_lack_of_descriptors_is_named(db):
    library = Catalog(db)
    library.build(3, 3)
    for action in (Catalog(db).info, lambda: library.sql("SELECT 1"), Catalog(db).verify):
        with pytest.raises(StoreError, match="file descriptors"), free_descriptors(0):
            action()


def test_a_shortage_inside_a_sql_function_is_named(refused, monkeypatch):
    def failing(*_):
        raise OSError(24, "Too many open files")

    monkeypatch.setattr("catalog.query.user_sql.lookup", failing)
    assert "out of file descriptors" in refused("sql", "SELECT u_label('S3', 6)")


def test_a_shortage_is_not_a_fault_of_the_file(monkeypatch):
    library = Catalog()

    def failing(*_, **__):
        raise OSError(24, "Too many open files")

    monkeypatch.setattr("catalog.verify.named_checks.totals", failing)
    with pytest.raises(StoreError, match="file descriptors"):
        library.verify(["sizes"])


@needs_posix("way to delete the current folder")
def test_a_deleted_current_folder_stops_no_lookup_and_is_named_otherwise(
    db, cli, tmp_path, monkeypatch
):
    Catalog(db).build(3, 3)
    (tmp_path / "gone").mkdir()
    monkeypatch.chdir(tmp_path / "gone")
    (tmp_path / "gone").rmdir()
    assert Catalog().lookup("S3").u_label == "6.4.3"
    assert "--index --db" in cli("lookup", "33.6.5", "--db", db).err
    for command in ("build --d 3 --n 3", "distinguish S3 --certificate proof.json"):
        done = subprocess.run([*COMMAND, *command.split()], capture_output=True, text=True)
        assert (done.returncode, "current folder has been deleted" in done.stderr) == (2, True)
