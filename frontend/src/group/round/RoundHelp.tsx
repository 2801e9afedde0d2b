import { Help } from "@/ui/Help";

export function RoundHelp() {
  return (
    <Help topic="How a round runs">
      <p>
        A round puts one question to every phone. While it is open you see how many have answered,
        and never what.
      </p>
      <p>
        Close it to stop the answers, and reveal it to show them. Nothing changes in the Workshop
        until you apply a pooling. Reopening keeps the answers and hides them again.
      </p>
    </Help>
  );
}
