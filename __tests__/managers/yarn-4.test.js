import { testManager } from "../support/manager-matrix.js";

testManager("Yarn 4");
