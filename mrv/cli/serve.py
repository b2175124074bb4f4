"""`mrv serve` and `mrv user`."""

import logging
import signal
import sys
import threading
from collections.abc import Callable
from ipaddress import ip_address

import click

from methodologies.core.text import Catalog, joined
from mrv.cli.framework import command, database, group, json_option, project_argument
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table, warn

say = Catalog("mrv.cli", "serve")

user = group("user", say)
_name_argument = click.argument("name")


def _address(_context: click.Context, _option: click.Parameter, given: str | None) -> str | None:
    try:
        return given and str(ip_address(given))
    except ValueError:
        raise click.BadParameter(str(say("not_an_address", given=given))) from None


@command("serve", say)
@click.option("--host", default="127.0.0.1", metavar="ADDRESS")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, metavar="N")
@click.option("--https-proxy", metavar="ADDRESS", callback=_address)
@click.option("--max-upload", type=click.IntRange(min=1), default=200, metavar="MB")
@click.option("--open", "open_browser", is_flag=True)
def serve(host: str, port: int, https_proxy: str | None, max_upload: int, open_browser: bool) -> None:
    from mrv.auth.users import list_users
    from mrv.web.server import listening

    if open_browser and https_proxy:
        raise click.UsageError(str(say("open_behind_proxy")))
    # It warns whenever a request waits for a thread.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with listening(db := database(), host, port, proxy=https_proxy, upload_megabytes=max_upload) as server:
        if not https_proxy and host not in ("127.0.0.1", "::1", "localhost"):
            warn(say("unencrypted"))
        shown = {"0.0.0.0": "127.0.0.1", "*": "127.0.0.1", "::": "::1"}.get(host, host)
        origin = f"http://{f'[{shown}]' if ':' in shown else shown}:{server.port}"
        echo(say("behind_proxy" if https_proxy else "serving", database=db.name, address=f"{origin}/"))
        is_new = not list_users(db)
        if is_new and https_proxy:
            echo(say("first_link_behind_proxy", path=server.setup_path))
        elif is_new:
            echo(say("first_link", link=origin + server.setup_path))
        if open_browser:
            address = origin + (server.setup_path if is_new else "/")
            # Some browsers do not return until they are closed.
            threading.Thread(target=_open_in_browser, args=(address, str(say("no_browser"))), daemon=True).start()
        # A service manager stops it as Ctrl+C does, so that waiting uploads are cleared away.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        server.run()


def _open_in_browser(address: str, otherwise: str) -> None:
    import webbrowser

    if not webbrowser.open(address):
        warn(otherwise)


def _password_options(function: Callable[..., None]) -> Callable[..., None]:
    generate = click.option("--generate", is_flag=True)
    return generate(click.option("--password-stdin", is_flag=True)(function))


def _password(generate: bool, password_stdin: bool) -> str:
    """Never an argument, which other users of the machine could read."""
    from mrv.auth.passwords import new_password

    if generate and password_stdin:
        raise click.UsageError(str(say("one_way")))
    if generate:
        return new_password()
    if password_stdin:
        # PowerShell may begin a pipe with a byte order mark.
        return str(sys.stdin.readline().rstrip("\r\n").removeprefix("\ufeff"))
    return str(click.prompt(str(say("prompt")), hide_input=True, confirmation_prompt=str(say("again")), err=True))


@user.verb("add")
@_name_argument
@click.option("--admin", is_flag=True)
@_password_options
def add(name: str, admin: bool, generate: bool, password_stdin: bool) -> None:
    from mrv.auth.users import add_user

    warn(say("added", name=add_user(database(), name, chosen := _password(generate, password_stdin), admin=admin)))
    if generate:
        echo(chosen)


@user.verb("password")
@_name_argument
@_password_options
def password(name: str, generate: bool, password_stdin: bool) -> None:
    from mrv.auth.users import set_password

    set_password(database(), name, chosen := _password(generate, password_stdin))
    warn(say("password_set", name=name))
    if generate:
        echo(chosen)


@user.verb("list")
@json_option
def list_(as_json: bool) -> None:
    from mrv.auth.users import list_users, role_label

    users = list_users(database())
    if as_json:
        echo_json({"users": [{k: getattr(u, k) for k in ("name", "admin", "disabled", "roles")} for u in users]})
    elif users:
        rows = [
            [
                each.name,
                *(shared("yes" if flag else "no") for flag in (each.admin, each.disabled)),
                joined(say("role_in", role=role_label(role), project=project) for project, role in each.roles.items()),
            ]
            for each in users
        ]
        echo_table([say("column.name"), say("column.admin"), say("column.disabled"), say("column.roles")], rows)
    else:
        echo(say("no_users"))


@user.verb("disable")
@_name_argument
def disable(name: str) -> None:
    from mrv.auth.users import set_disabled

    set_disabled(database(), name, True)
    echo(say("disabled", name=name))


@user.verb("enable")
@_name_argument
def enable(name: str) -> None:
    from mrv.auth.users import set_disabled

    set_disabled(database(), name, False)
    echo(say("enabled", name=name))


@user.verb("admin")
@_name_argument
@click.option("--remove", is_flag=True)
def admin_(name: str, remove: bool) -> None:
    from mrv.auth.users import set_admin

    set_admin(database(), name, not remove)
    echo(say("no_admin" if remove else "is_admin", name=name))


@user.verb("grant")
@_name_argument
@project_argument
@click.argument("role")
def grant(name: str, project: str, role: str) -> None:
    from mrv.auth import users

    users.grant(database(), name, project, role)
    echo(say("granted", name=name, project=project, role=users.role_label(role)))


@user.verb("revoke")
@_name_argument
@project_argument
def revoke(name: str, project: str) -> None:
    from mrv.auth import users

    users.revoke(database(), name, project)
    echo(say("revoked", name=name, project=project))


@user.verb("add-token")
@_name_argument
@click.option("--label", required=True, metavar="TEXT")
def add_token(name: str, label: str) -> None:
    from mrv.auth import tokens

    token = tokens.add_token(database(), name, label)
    warn(say("token_made", name=name))
    echo(token)


@user.verb("tokens")
@_name_argument
@json_option
def tokens_(name: str, as_json: bool) -> None:
    from mrv.auth.tokens import list_tokens

    found = list_tokens(database(), name)
    if as_json:
        echo_json({"tokens": [token.as_dict() for token in found]})
    elif found:
        rows = [[token.number, token.label, token.at, shared("yes" if token.revoked else "no")] for token in found]
        echo_table([shared("column.ref"), say("column.label"), shared("column.time"), say("column.revoked")], rows)
    else:
        echo(shared("none"))


@user.verb("revoke-token")
@_name_argument
@click.argument("number", type=int)
def revoke_token(name: str, number: int) -> None:
    from mrv.auth import tokens

    tokens.revoke_token(database(), name, number)
    echo(say("token_revoked", name=name, number=number))
