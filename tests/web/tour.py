"""A site with some of everything, and one page of each kind that each role can reach in it."""

import re
from urllib.parse import parse_qs, urljoin, urlsplit

import mrv
from mrv.auth.invitations import accept, invite
from mrv.auth.tokens import add_token
from mrv.auth.users import add_user, grant
from tests.support import load_case, ticket_file
from tests.web.support import HOME, PASSWORD, PROJECT, Visitor, upload

ROLES = ("owner", "verifier", "viewer", "admin", None)
_DOWNLOADS = re.compile(r"/report\b|bundle|^/api/|lang=")


def furnish(db, folder):
    """Year 1 is verified, year 2 is submitted again after a finding, and the rest are drafts. All is made up."""
    load_case(db, PROJECT, name="虚构电厂", owner="虚构公司")
    for role in ROLES[:-1]:
        add_user(db, role, PASSWORD, admin=role == "admin")
    for role in ("owner", "viewer"):
        grant(db, role, PROJECT, role)
    owner, verifier = db.as_user("owner"), db.as_user("verifier")
    accept(verifier, invite(owner, PROJECT, "verifier", "王某，虚构核查机构"))
    add_token(owner, "owner", "中控室")
    mrv.import_files(owner, PROJECT, [ticket_file(folder / "磅单.csv", day="2020-01-05")])
    mrv.add_meter(owner, PROJECT, "关口表", "electricity_exported", "0.5")
    mrv.calibrate(owner, PROJECT, "关口表", "2017-07-01", "2019-12-31", certificate="虚构证书")
    (folder / "发票.pdf").write_bytes(b"%PDF-1.4 made up")
    mrv.add_evidence(owner, PROJECT, folder / "发票.pdf", ["R1"], note="虚构的凭证")
    mrv.submit(owner, PROJECT, 1)
    mrv.verify(verifier, PROJECT, 1)
    mrv.submit(owner, PROJECT, 2)
    mrv.add_finding(verifier, PROJECT, 2, "CL", "请核对柴油用量。", "PE")
    mrv.return_year(verifier, PROJECT, 2, "见核查发现。")
    mrv.record(owner, PROJECT, "diesel", "2019-03", 160, reason="少录一位")
    mrv.submit(owner, PROJECT, 2)


def starts(app, who):
    """Where a visitor's tour begins: the home page, and the pages that only a form or a sent link leads to."""
    if who is None:
        owner = app.extensions["mrv"].db.as_user("owner")
        return ["/login", f"/invitations/{invite(owner, PROJECT, 'viewer', '同事')}"]
    if who != "owner":
        return ["/", *[f"{HOME}/years/2"] * (who != "admin")]
    text = "月份,入炉垃圾量（t）,三号表（t）\n2019-03,1000,5\n2020-01,2000,6\n"
    preview = Visitor(app, who).open(f"{HOME}/imports").press("Read the files", file=upload("月报.csv", text))
    return ["/", f"{HOME}/years/3", f"{HOME}/months/2020-01", f"{HOME}/years/2", preview.path]


def route_and_query(endpoint, _arguments, query):
    return endpoint, *sorted(query)


def tour(app, visitor, addresses, *, kind_of=route_and_query, within="/"):
    """The pages at the `addresses`, and then one of each other kind that links lead to, under the path `within`."""
    routes, waiting, kinds = app.url_map.bind(""), list(addresses), set()
    first = set(addresses)
    while waiting:
        address = urlsplit(waiting.pop(0))._replace(fragment="")
        if _DOWNLOADS.search(address.geturl()) or not address.path.startswith(within):
            continue
        kind = kind_of(*routes.match(address.path), parse_qs(address.query))
        if kind in kinds and address.geturl() not in first:
            continue
        kinds.add(kind)
        first.discard(address.geturl())
        page = visitor.open(address.geturl())
        # A preview that has a question answers 422.
        assert page.status in (200, 422), address.geturl()
        if page.response.mimetype == "text/html":
            yield page
            waiting += [urljoin(page.path, link) for link in page.tree.xpath("//a/@href") if link[:1] in "/?"]
