"""What the sheets and headings of an owner's own workbook stand for, and our guesses at that."""

from typing import Annotated

from pydantic import Field

from laycan.solver.model.fields import Document

# As it would be typed into a cell.
Typed = Annotated[str, Field(max_length=1000)] | float | bool


class SheetMapping(Document):
    table: str | None = Field(description="The sheet of ours that it stands for, or null to pass it over.")
    columns: dict[str, str | None] = Field(
        {}, description="For each of its headings, the column of ours, or null to pass it over."
    )
    constants: dict[str, Typed] = Field(
        {}, description="Values for every row that has none of its own, such as `kind`."
    )


class TableMapping(Document):
    """Sheets and headings that it does not name are read as they stand. Several sheets may fill one table."""

    sheets: dict[str, SheetMapping] = {}
    values: dict[str, Typed] = Field(
        {}, description="Fields of the scenario itself, such as `start` and `end`."
    )


class SurveyedColumn(Document):
    heading: str
    field: str | None = Field(description="A guess at the column of ours that it stands for.")
    samples: list[str]


class SurveyedSheet(Document):
    name: str
    table: str | None = Field(description="A guess at the sheet of ours that it stands for.")
    heading_row: int = Field(description="Counted from 1.")
    columns: list[SurveyedColumn]
    constants: dict[str, str] = Field(
        {}, description="Guessed from its name, such as `kind` for a sheet Spot."
    )


class KnownColumn(Document):
    name: str
    required: bool
    meaning: str


class KnownTable(Document):
    name: str
    columns: list[KnownColumn]


class TableSurvey(Document):
    """`sheets` are the file's, and `tables` are ours, to choose from."""

    sheets: list[SurveyedSheet]
    tables: list[KnownTable]

    def as_mapping(self) -> TableMapping:
        """Every guess accepted."""
        return TableMapping(
            sheets={
                sheet.name: SheetMapping(
                    table=sheet.table,
                    columns={column.heading: column.field for column in sheet.columns},
                    constants={**sheet.constants},
                )
                for sheet in self.sheets
            }
        )
