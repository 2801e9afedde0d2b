import { Button } from "@/ui/Button";
import { Dialog } from "@/ui/Dialog";
import { Checkbox, NumberInput, Select, Sentence } from "@/ui/inputs";
import { Hint, Row, Stack } from "@/ui/layout";
import { useComposing, useField } from "../context";
import { ProposalForm } from "../ProposalForm";
import { FigureGrid } from "./FigureGrid";
import {
  EVERY_PROJECT,
  type Figures,
  figuresOf,
  officialProposal,
  rowsOf,
  tagValues,
} from "./figures";

/** The grid needs a dialog's width. What was typed is kept here, so closing that loses nothing. */
export function OfficialForm() {
  const { base, atOnce } = useComposing();
  const { model, official_weights: inForce } = base;
  const [open, setOpen] = useField("open", Boolean(atOnce));
  const [edited, setFigures] = useField<Figures | undefined>("edited", undefined);
  const figures = edited ?? figuresOf(inForce, model);
  const tags = tagValues(model, inForce);
  const values = figures.tag ? tags.get(figures.tag) : [EVERY_PROJECT];
  const layout = { tree: model, values: values ?? [] };
  const hasInner = rowsOf(model, true).length > rowsOf(model, false).length;
  const choices = [...tags.keys()].map((tag) => ({
    value: tag,
    label: `different for each ${tag}`,
  }));

  return (
    <Stack gap={2}>
      <Hint>
        {inForce
          ? `Now: ${base.official?.text}.`
          : "Start from the organisation’s own percentages, and say how far they may be off."}
      </Hint>
      <Row>
        <Button onClick={() => setOpen(true)}>
          {inForce || edited ? "Edit" : "Enter"} the percentages
        </Button>
      </Row>
      {open && (
        <Dialog
          wide
          title="Official weights"
          description="Type the percentages, or paste them from a spreadsheet, with or without names."
          onClose={() => setOpen(false)}
        >
          <ProposalForm
            proposal={officialProposal(figures, layout, inForce)}
            gone={!values && "tag"}
          >
            <Row spread>
              <Sentence>
                The weights{" "}
                {choices.length > 0 && (
                  <>
                    are{" "}
                    <Select
                      label="Differ by"
                      value={figures.tag ?? ""}
                      options={[{ value: "", label: "the same for all projects" }, ...choices]}
                      onChange={(tag) => setFigures({ ...figures, tag: tag || null })}
                    />{" "}
                    and{" "}
                  </>
                )}
                may be off by ±&nbsp;
                <NumberInput
                  label="Margin in percent"
                  unit="%"
                  value={figures.percent}
                  onChange={(percent) => setFigures({ ...figures, percent })}
                />
                &nbsp;% of each figure
              </Sentence>
              {hasInner && (
                <Checkbox
                  value={figures.inner}
                  onChange={(inner) => setFigures({ ...figures, inner })}
                >
                  Also fix shares inside objectives
                </Checkbox>
              )}
            </Row>
            <FigureGrid {...{ figures, layout }} onChange={setFigures} />
            {(figures.inner || figures.tag) && (
              <Hint>
                {figures.inner && "Inner shares have no margin, and stay open if left blank. "}
                {figures.tag && "A blank column gets the mean of the others."}
              </Hint>
            )}
          </ProposalForm>
        </Dialog>
      )}
    </Stack>
  );
}
