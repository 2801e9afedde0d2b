import { mount } from "@/mount";
import { Guard } from "./Guard";
import { PhoneScreen } from "./PhoneScreen";

mount(
  <Guard>
    <PhoneScreen />
  </Guard>,
);
