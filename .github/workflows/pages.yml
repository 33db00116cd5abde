# Checks pull requests, and publishes the site to GitHub Pages. It is the workflow that `eventbook init`
# writes, except that it installs eventbook from this very commit.
name: Pages

on:
  pull_request:
  push:
    branches: [main, master]
  workflow_dispatch:

permissions: {}

env:
  EVENTBOOK_GIT_URL: file://${{ github.workspace }}
  EVENTBOOK_REV: ${{ github.sha }}

jobs:
  build:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false

      - name: Install eventbook
        run: |
          if [ -z "$EVENTBOOK_GIT_URL" ]; then
            echo "::error::Set the Actions variable EVENTBOOK_GIT_URL to eventbook's git repository."
            exit 1
          fi
          cargo install --locked --git "$EVENTBOOK_GIT_URL" ${EVENTBOOK_REV:+--rev "$EVENTBOOK_REV"} eventbook

      - name: Check the definitions
        run: eventbook check --format github

      - name: Show what the pull request changes
        if: github.event_name == 'pull_request'
        run: eventbook diff --base "origin/$GITHUB_BASE_REF" >> "$GITHUB_STEP_SUMMARY"

      - id: pages
        if: github.event_name != 'pull_request'
        uses: actions/configure-pages@v5

      - name: Build the site
        env:
          BASE_URL: ${{ steps.pages.outputs.base_url }}
        run: eventbook build --out public --base-url "$BASE_URL"

      - if: github.event_name != 'pull_request'
        uses: actions/upload-pages-artifact@v3
        with:
          path: public

  deploy:
    if: github.event_name != 'pull_request'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
