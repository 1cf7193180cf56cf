name: Nightly build

on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      # A cache cannot be overwritten, so each run saves its own and restores the latest.
      - uses: actions/cache@v6
        with:
          path: output
          key: output-${{ github.run_id }}
          restore-keys: output-
      # The restored output may hold volumes that have since left the library.
      - run: npm start -- --prune --format csv,pdf,xlsx
      - run: npm run check -- --out "$RUNNER_TEMP/check"
      - run: npm run verify
      - uses: actions/upload-pages-artifact@v5
        with:
          path: output

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
