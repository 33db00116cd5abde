# Checks pull requests, and publishes the site to GitHub Pages. In the repository's settings, under Pages,
# set the source to "GitHub Actions".
name: Pages

on:
  pull_request:
  push:
    branches: [main, master] # The branch that is published must be among these.
  workflow_dispatch:

permissions: {}

jobs:
  build:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false

      - uses: ./

      - name: Check the definitions
        run: |
          eventbook check --format github

      - name: Show what the pull request changes
        if: github.event_name == 'pull_request'
        run: |
          eventbook diff --base "origin/$GITHUB_BASE_REF" >> "$GITHUB_STEP_SUMMARY"

      - id: pages
        if: github.event_name != 'pull_request'
        uses: actions/configure-pages@v6

      - name: Build the site
        env:
          BASE_URL: ${{ steps.pages.outputs.base_url }}
        run: |
          eventbook build --out public --base-url "$BASE_URL"

      - if: github.event_name != 'pull_request'
        uses: actions/upload-pages-artifact@v5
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
        uses: actions/deploy-pages@v5
