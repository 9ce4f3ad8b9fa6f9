name: Starters

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  matrix:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        starters:
          - vite-react vite-vue vite-svelte vite-vanilla
          - next sveltekit create-vue
          - nest angular workspace pnpm-init
          - express npm-init vite-4-react next-14 nest-10
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      # The matrix takes Node 20 for the older starters, and check-jsonschema, from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
      - run: npm run test:starters -- --newest ${{ matrix.starters }}
