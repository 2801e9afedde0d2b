import "@/shell/polyfills";
import { mount } from "@/shell/mount";
import { ErrorBoundary } from "./Frame";
import { PhoneScreen } from "./PhoneScreen";

mount(
  <ErrorBoundary>
    <PhoneScreen />
  </ErrorBoundary>,
);
