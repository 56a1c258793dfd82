# A sample: copy it to .github/workflows/.
name: gate
on: [push, pull_request]
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: ci/gate
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: findings
          path: lockstep-findings/
          if-no-files-found: ignore
