import "@/shell/polyfills";
import { createBrowserRouter } from "react-router";
import { RouterProvider } from "react-router/dom";
import { mount } from "@/shell/mount";
import { routes } from "./routes";

mount(<RouterProvider router={createBrowserRouter(routes)} />);
