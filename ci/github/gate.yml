# A sample for your own repository: copy it to .github/workflows/.
# Set the repository variables LOCKSTEP_REPOSITORY (OWNER/NAME) and LOCKSTEP_REF (a tag or a commit).
# It expects lockstep/adapter.toml, and the folders lockstep/cases and lockstep/known.
name: gate
on: [push, pull_request]
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - id: lockstep
        uses: actions/checkout@v7
        with:
          repository: ${{ vars.LOCKSTEP_REPOSITORY }}
          ref: ${{ vars.LOCKSTEP_REF }}
          path: .lockstep/source
      - id: built
        uses: actions/cache/restore@v6
        with:
          path: .lockstep/installed
          key: lockstep-command-ubuntu-24.04-${{ steps.lockstep.outputs.commit }}
      - name: Install Lockstep, and build it if the cache does not have it
        run: .lockstep/source/ci/install .lockstep/installed
      - if: steps.built.outputs.cache-hit != 'true'
        uses: actions/cache/save@v6
        with:
          path: .lockstep/installed
          key: ${{ steps.built.outputs.cache-primary-key }}
      - name: Build your implementation
        run: make
      - run: mkdir -p lockstep/cases lockstep/known
      - run: >-
          .lockstep/installed/bin/lockstep gate lockstep/cases --against lockstep/adapter.toml
          --known lockstep/known --html lockstep-findings/report.html
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: findings
          path: lockstep-findings/
          if-no-files-found: ignore
