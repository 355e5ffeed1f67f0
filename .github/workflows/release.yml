# On a tag, publishes the packages, the agent and the playground as a release, and the playground as
# the repository's page. For the page, the repository's settings must choose GitHub Actions as the
# source of Pages, and let tags that match v* deploy to the environment github-pages.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    # Debian 12, whose compilers and Emscripten the project is tested with, and a newer Node than its own.
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: tools/release "$GITHUB_REF_NAME"
      - name: Test
        run: |
          git config --global --add safe.directory "$PWD"
          tools/test
          ctest --test-dir build --label-regex wasm --no-tests=error --output-on-failure
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: build/release
          if-no-files-found: error
      - run: install -D -m 644 build/playground.html build/site/index.html
      - uses: actions/upload-pages-artifact@v3
        with:
          path: build/site

  release:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: release
          path: release
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          docs=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/blob/$GITHUB_REF_NAME/docs
          gh release create "$GITHUB_REF_NAME" release/* --verify-tag \
            --title "poolscope ${GITHUB_REF_NAME#v}" \
            --notes "See [Installing]($docs/install.md) and [Upgrading]($docs/upgrading.md)."

  page:
    needs: release
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
