# A sample for your own repository: copy it to .github/workflows/.
# Set the repository variables LOCKSTEP_REPOSITORY (OWNER/NAME) and LOCKSTEP_REF (a tag or a commit).
# It expects lockstep/adapter.toml, and the folder lockstep/known.
# Each night goes on with the campaign of the night before.
name: nightly
on:
  schedule:
    - cron: "17 1 * * *"
  workflow_dispatch:
permissions:
  contents: read
  actions: read
concurrency: nightly
jobs:
  fuzz:
    runs-on: ubuntu-24.04
    # GitHub's own runners allow six hours.
    timeout-minutes: 350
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
          key: lockstep-fuzzer-ubuntu-24.04-${{ steps.lockstep.outputs.commit }}
      - name: Install Lockstep, and build it if the cache does not have it
        run: .lockstep/source/ci/install --with-fuzzer .lockstep/installed
      - if: steps.built.outputs.cache-hit != 'true'
        uses: actions/cache/save@v6
        with:
          path: .lockstep/installed
          key: ${{ steps.built.outputs.cache-primary-key }}
      - name: Build your implementation
        run: make
      # A cache is never replaced, so each run saves under a new key, and takes the latest that there is.
      - id: restored
        uses: actions/cache/restore@v6
        with:
          path: nightly
          key: campaign-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: campaign-
      # A restore that fails only warns. A new campaign would then be saved as the latest, and hide the real one.
      - name: Start a new campaign only if none was ever saved
        if: steps.restored.outputs.cache-matched-key == ''
        env:
          GH_TOKEN: ${{ github.token }}
        run: test "$(gh cache list --repo "$GITHUB_REPOSITORY" --key campaign- --json key --jq length)" = 0
      - id: fuzz
        run: |
          mkdir -p lockstep/known
          .lockstep/installed/bin/lockstep fuzz --dir nightly --time 5h --against lockstep/adapter.toml \
            --known lockstep/known --html report.html
      - if: always() && steps.fuzz.outcome != 'skipped' && hashFiles('nightly/runs/*.json') != ''
        uses: actions/cache/save@v6
        with:
          path: nightly
          key: campaign-${{ github.run_id }}-${{ github.run_attempt }}
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: findings
          path: |
            report.html
            nightly/findings/
          if-no-files-found: ignore
