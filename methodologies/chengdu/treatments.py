"""The five wastewater treatments: which readings each needs, and which equations it puts them in."""

from collections.abc import Mapping

from methodologies.chengdu import wastewater
from methodologies.chengdu.context import Context
from methodologies.chengdu.wording import say
from methodologies.core.inputs import unknown
from methodologies.core.term import Source, Term

#: The readings that every month needs. Where `wastewater` is among them, the year also needs one COD value.
NEEDS: Mapping[str, tuple[str, ...]] = {
    "aerobic": (),
    "anaerobic": ("wastewater",),
    "partly_flared": ("wastewater", "methane_flared"),
    "fully_flared": ("methane_flared",),
    "digester": ("methane_produced", "methane_flared", "methane_used"),
}


def wastewater_figures(c: Context) -> dict[str, Term]:
    """PE_ww and, where the printed equation would give another figure, PE_ww_literal."""
    treatment, gwp = c.settings["wastewater"], c["GWP_CH4"]
    if treatment == "aerobic":
        return {"PE_ww": c.given(0, "PE_ww", "tCO2e", Source("methodology", say("source.aerobic")))}
    if treatment == "anaerobic":
        return {"PE_ww": wastewater.wastewater_emissions(_made(c), gwp)}
    c.rests_on(treatment)
    flared = c.data.total("methane_flared", "raised", "F_flare")
    slip = wastewater.flare_slip(flared, _unburnt(c), c["eta"])
    # Flaring adds to the slip, but is subtracted from what escapes, so a doubtful meter moves it both ways.
    least = c.data.total("methane_flared", "lowered", "F_flare_least") if c.data.is_moved("methane_flared") else flared
    if treatment == "digester":
        produced = c.data.total("methane_produced", "raised", "Q_CH4")
        used = c.data.total("methane_used", "lowered", "F_used")
        lost = wastewater.digester_losses(produced, c["leak"], least, used, slip)
        return {"PE_ww": wastewater.wastewater_emissions(lost, gwp)}
    if treatment == "fully_flared":
        lost, literal = slip, wastewater.literal_fully_flared(slip)
    else:
        made = _made(c)
        lost, literal = (
            wastewater.partly_flared(made, least, slip),
            wastewater.literal_partly_flared(made, gwp, slip, least),
        )
    return {"PE_ww": wastewater.wastewater_emissions(lost, gwp), "PE_ww_literal": literal}


def _made(c: Context) -> Term:
    c.rests_on("cod")
    # A month's COD is weighed by its measured flow, and in a declared gap by the flow that stands in for that.
    volumes = c.data.monthly("wastewater", "raised") | c.data.monthly("wastewater")
    months = [(cod, volumes[part]) for part, cod in c.data.monthly("cod", "raised").items() if part in volumes]
    cod = wastewater.mean_cod(months, c.number) if months else unknown("P_COD", "tCOD/m3", c.number)
    return wastewater.methane_made(c.data.total("wastewater", "raised", "Q_ww"), cod, c["B_o"], c["MCF_ww"])


def _unburnt(c: Context) -> Term | None:
    if c.data.lacking("methane_unburnt"):
        c.rests_on("constant_flame")
    return c.data.total("methane_unburnt", "raised", "F_unburnt") if c.data.has("methane_unburnt") else None
