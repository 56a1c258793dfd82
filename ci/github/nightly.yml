# A sample: copy it to .github/workflows/. Each night goes on with the campaign of the night before.
name: nightly
on:
  schedule:
    - cron: "17 1 * * *"
  workflow_dispatch:
permissions:
  contents: read
concurrency: nightly
jobs:
  fuzz:
    runs-on: ubuntu-latest
    container: debian:12
    # GitHub's own runners allow six hours.
    timeout-minutes: 340
    steps:
      - uses: actions/checkout@v4
      # A cache is never replaced, so each run saves under a new key, and takes the latest that there is.
      - uses: actions/cache/restore@v4
        with:
          path: nightly
          key: campaign-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: campaign-
      - run: ./lockstep fuzz --dir nightly --time 5h
      - if: always()
        uses: actions/cache/save@v4
        with:
          path: nightly
          key: campaign-${{ github.run_id }}-${{ github.run_attempt }}
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: findings
          path: nightly/findings/
          if-no-files-found: ignore
