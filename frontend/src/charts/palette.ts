/** The colours of ui/tokens.css, spelt out so that a saved figure needs no style sheet. */
export const PALETTE = {
  ink: "#1b2329",

  muted: "#5c6770",
  surface: "#ffffff",
  line: "#e5e3de",
  core: "#0f6b6b",
  borderline: "#e3a12f",
  borderlineWash: "#fdf2de",
  exterior: "#a9b1b6",
  maximin: "#3d4850",
  minimaxRegret: "#808c95",
};
