import { testManager } from "../support/manager-matrix.js";

testManager("npm");
