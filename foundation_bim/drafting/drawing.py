"""Makes the set of drawings for a scheme: plan, details and schedules on numbered sheets."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ..model import Scheme
from ..model.geometry import Box
from ..schedules.bars import bar_schedule
from ..schedules.columns import column_schedule
from ..schedules.footings import FootingRow, footing_schedule
from ..schedules.titles import project_name
from ..settings import Settings
from .collector import collector_paused
from .dxf.template import Template, read_template
from .dxf.writer import write_dxf
from .model_space import arrange
from .paper import names
from .paper.items import CENTRE, Text, View, box_size
from .paper.sheets import Panel, Sheet, SheetSet, Window
from .paper.tables import Table
from .records import Drawing
from .views import notes, schedules
from .views.column_schedule import column_views
from .views.concrete import members_by_name
from .views.conventions import NOT_FOR_CONSTRUCTION, Conventions
from .views.cuts import Cut
from .views.details import Detailer
from .views.grids import find_grid
from .views.plan import draw_plan, key_plans
from .views.plan_layout import BANDS, PlanLayout, lay_out_plan
from .views.setting_out import setting_out_tables

__all__ = ["Drawing", "build_drawing", "write_dxf"]

_PLAN, _DETAILS, _SCHEDULES, _NOTES = "FOUNDATION PLAN", "DETAILS", "SCHEDULES", "NOTES"


def build_drawing(scheme: Scheme, settings: Settings) -> Drawing:
    template = read_template(settings.drawings.template, settings.drawings.sheet)
    with collector_paused():
        return _Set(scheme, settings, template).build()


class _Set:
    def __init__(self, scheme: Scheme, settings: Settings, template: Template) -> None:
        self.scheme, self.settings, self.template = scheme, settings, template
        self.conventions = Conventions(settings.units, settings.drawings.bar_labels == "per-metre")
        self.members, self.stamps = members_by_name(scheme), notes.stamps(scheme)
        self.stamp_place = _stamp_place(template, len(self.stamps))
        self.set = SheetSet(template.inside, [template.taken, self.stamp_place][: 1 + bool(self.stamps)])
        self.room = max(self.set.rooms, key=lambda room: room[0] * room[1])

    def build(self) -> Drawing:
        scheme, conventions, options = self.scheme, self.conventions, self.settings.drawings
        layout = lay_out_plan(scheme, conventions, self.set.rooms, options.plan_scale)
        k = 1000 / layout.scale
        left, bottom, right, top = (edge / k for edge in layout.area)
        grid = find_grid(scheme.site, layout.frame, (left + 1, bottom + 1, right - 1, top - 1))
        parts = {part: self.number(index) for index, part in enumerate(layout.parts)}
        for _ in parts:
            self.set.new()
        footings = footing_schedule(scheme)
        sections, detail_sheets = self._details(footings, layout)
        plan = draw_plan(scheme, self.members, conventions, layout, grid, sections, parts)
        self._place_plan(plan, layout, parts)
        first = len(self.set.sheets)
        tables = self._beside_plan(footings, detail_sheets, grid.made_up, first)
        self._schedules(tables, first)
        if not layout.is_split:
            self.set.centre_first()
        if len(self.set.sheets) == first + 1 and first > len(parts):
            self.set.merge_last()

        sheets = self.set.sheets
        for index, sheet in enumerate(sheets):
            sheet.fields = self._fields(sheet, index, len(parts))
            if self.stamps:
                sheet.insets.append((notes.draw_stamps(self.stamps, self.stamp_place), (0, 0)))
        scales = Counter(w.view.scale for sheet in sheets for w in sheet.windows if w.view.scale and w.view is not plan)
        usual = scales.most_common(1)[0][0] if scales else plan.scale
        views = arrange(plan, sheets, self.stamps, usual)
        fine = min(usual, conventions.scale(25))
        return Drawing(self.template, sheets, views, conventions.units, fine, options.marks == "attributes")

    def number(self, index: int) -> str:
        return f"{self.settings.drawings.prefix}{index + 1:02d}"

    def _details(
        self, footings: Sequence[FootingRow], layout: PlanLayout
    ) -> tuple[list[tuple[Cut, str]], dict[str, str]]:
        """Returns the main section of each mark with its sheet, and the sheet of each mark."""
        detailer = Detailer(
            self.scheme,
            self.members,
            self.conventions,
            self.set.rooms,
            self.settings.drawings.detail_scale,
            layout.frame.degrees,
        )
        details = [detailer.detail(row) for row in footings]
        packed = iter(self.set.pack([shapes for detail in details for shapes in detail.panels], _DETAILS))
        sections, sheets = [], {}
        for row, (panels, cuts) in zip(footings, details, strict=True):
            places = [next(packed) for _ in panels]
            sheets[row.mark] = self.number(places[0])
            held = (place for place, shapes in zip(places, panels, strict=True) if _shows(shapes[0], cuts[0].title))
            if row.type != "tie":
                sections.append((cuts[0], self.number(next(held))))
        return sections, sheets

    def _place_plan(self, plan: View, layout: PlanLayout, parts: Mapping[Box, str]) -> None:
        left, _, _, top = self.set.blank[layout.room]
        if not layout.is_split:
            self.set.sheets[0].put(Panel.of(plan), (left, top), _PLAN)
            return
        keys = key_plans(self.scheme, layout, parts)
        for index, (sheet, part, key) in enumerate(zip(self.set.sheets, parts, keys, strict=False)):
            panel = _with_bands(plan, layout.area, part)
            sheet.put(panel, (left, top), _PLAN)
            scale = self.conventions.scale_text(layout.scale)
            wording = f"{_PLAN}, PART {index + 1} OF {len(parts)}  {scale}"
            x, y = left + max(panel.size[0], 150) / 2, top - panel.size[1] - 8
            sheet.insets.append(([Text(names.MARK, wording, (0, 0), 4.0, CENTRE, bold=True)], (x, y)))
            sheet.reserve((x - 75, y, x + 75, y))
            self._offer_key(sheet, key)

    def _offer_key(self, sheet: Sheet, key: View) -> None:
        """In paper space, since it means nothing beside the whole plan in model space."""
        if place := sheet.room_for(key.size, down=True):
            x, y = place[0] - key.box[0], place[3] - key.box[3]
            sheet.insets.append((key.items, (x, y)))
            sheet.reserve((place[0], place[3] - key.size[1], place[0] + key.size[0], place[3]))

    def _beside_plan(
        self, footings: Sequence[FootingRow], sheets: dict[str, str], made_up_grid: bool, first: int
    ) -> list[Table]:
        """Notes and the tables that are read with the plan. Returns the tables for which there was no room."""
        scheme, conventions, room, sheet = self.scheme, self.conventions, self.room[0], self.set.sheets[0]

        def placed(table: Table) -> bool:
            if not sheet.room_for((table.width, table.height(0, len(table.rows))), down=False):
                return False
            panel = Panel.of(table.view(0, len(table.rows)))
            return sheet.offer_right(panel)

        later = [table for table in [notes.fault_table(scheme, conventions, room)] if table and not placed(table)]
        overflow = False
        for view in (*notes.note_views(scheme, self.settings, conventions, made_up_grid), notes.legend(scheme)):
            overflow = overflow or not sheet.offer_right(Panel.of(view))
            if overflow:
                self.set.add(Panel.of(view), _NOTES, first)
        if footings and not placed(full := schedules.footing_table(scheme, footings, sheets, conventions, room)):
            later.append(full)
            placed(schedules.footing_table(scheme, footings, sheets, conventions, notes.WIDTH + 2, sizes_only=True))
        return later + [t for t in setting_out_tables(scheme, self.members, conventions, room) if not placed(t)]

    def _schedules(self, tables: list[Table], first: int) -> None:
        scheme, conventions, room = self.scheme, self.conventions, self.room[0]
        if columns := column_schedule(scheme):
            for view in column_views(columns, scheme.specification, conventions, self.room):
                self.set.add(Panel.of(view), _SCHEDULES, first)
        if lengths := schedules.length_table(scheme, conventions, room):
            tables.append(lengths)
        if starters := schedules.starter_table(scheme, conventions, room):
            tables.append(starters)
        tables.append(schedules.bill_table(scheme, self.settings, room))
        if bars := bar_schedule(scheme):
            tables += [
                schedules.steel_table(bars, conventions, room),
                schedules.bar_table(bars, conventions, room),
            ]
        for table in tables:
            self.set.flow(table, _SCHEDULES, first)

    def _fields(self, sheet: Sheet, index: int, parts: int) -> dict[str, str]:
        project, options, scheme = self.settings.project, self.settings.drawings, self.scheme
        title = " AND ".join(filter(None, (", ".join(sheet.subjects[:-1]), sheet.subjects[-1])))
        if _PLAN not in sheet.subjects:
            title = f"FOUNDATION {title}"
        elif parts > 1:
            title += f", PART {index + 1} OF {parts}"
        scales = sorted({window.view.scale for window in sheet.windows if window.view.scale})
        shown = self.conventions.scale_text(scales[0]) if len(scales) == 1 else "As shown" if scales else "None"
        status = "PRELIMINARY: " * scheme.preliminary + NOT_FOR_CONSTRUCTION
        return {
            "PROJECT": project_name(scheme, self.settings), "PROJECT_NUMBER": project.number, "CLIENT": project.client,
            "OFFICE": project.office, "DRAWN": project.drawn_by, "CHECKED": project.checked_by, "DATE": options.date,
            "TITLE": title, "NUMBER": self.number(index), "REVISION": options.revision,
            "SHEET": f"{index + 1} of {len(self.set.sheets)}", "SCALE": f"{shown} at {options.sheet}",
            "CODE": scheme.specification.code_title, "STATUS": status if self.stamps else options.status,
        }  # fmt: skip


def _stamp_place(template: Template, count: int) -> Box:
    """Above the title block, or beside one that fills a side of the sheet."""
    (left, _, right, top), height = template.taken, count * notes.STAMP_HEIGHT
    if top + height + 50 < template.inside[3]:
        return max(left, right - 180), top, right, top + height
    start, bottom = (left - 152 if left > template.inside[0] + 160 else right + 2), template.inside[1]
    return start, bottom, start + 150, bottom + height


def _shows(panel: Panel, title: str) -> bool:
    return any(isinstance(item, Text) and item.text == title for w in panel.windows for item in w.view.items[-6:])


def _with_bands(plan: View, area: Box, part: Box) -> Panel:
    """A part of the plan, with the bands of grid bubbles from its top and left edges beside it."""
    x0, y0, x1, y1 = part
    width, height = box_size(part)
    windows = [
        Window(plan, part, (BANDS[0], 0)),
        Window(plan, (area[0] - BANDS[0], y0, area[0], y1), (0, 0)),
        Window(plan, (x0, area[3], x1, area[3] + BANDS[1]), (BANDS[0], height)),
    ]
    return Panel((width + BANDS[0], height + BANDS[1]), windows)
