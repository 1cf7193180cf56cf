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
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      # A cache cannot be overwritten, so each run saves its own and restores the latest.
      - uses: actions/cache@v4
        with:
          path: output
          key: output-${{ github.run_id }}
          restore-keys: output-
      - run: npm start
      - run: npm run check -- --out "$RUNNER_TEMP/check"
      - run: npm run verify
      - uses: actions/upload-pages-artifact@v3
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
        uses: actions/deploy-pages@v4
