name: Set up eventbook
description: Puts eventbook on the PATH. It downloads a release's binary, or else compiles once and caches.

runs:
  using: composite
  steps:
    - name: Download a released binary
      id: download
      shell: bash
      env:
        RELEASE: ${{ github.server_url }}/${{ github.action_repository }}/releases/download/${{ github.action_ref }}
      run: bash "$GITHUB_ACTION_PATH/.github/setup.sh" download

    - id: cache
      if: steps.download.outputs.found != 'true'
      uses: actions/cache@v6
      with:
        path: ${{ runner.temp }}/eventbook/bin
        key: eventbook-${{ runner.os }}-${{ runner.arch }}-${{ steps.download.outputs.source }}

    - name: Compile
      if: steps.download.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/.github/setup.sh" compile
