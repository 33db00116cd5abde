      - name: Find the version of eventbook
        id: eventbook
        shell: bash
        env:
          EVENTBOOK_GIT_URL: @URL@
          # Write a tag or a commit here to stay at it. Without one, the newest commit is used.
          EVENTBOOK_REV: ${{ vars.EVENTBOOK_REV }}
        run: |
          if [ -z "$EVENTBOOK_GIT_URL" ]; then
            echo "::error::Write the URL of eventbook's git repository after each EVENTBOOK_GIT_URL in this workflow."
            exit 1
          fi
          rev=${EVENTBOOK_REV:-$(git ls-remote "$EVENTBOOK_GIT_URL" HEAD | awk '$2 == "HEAD" { print $1 }')}
          echo "rev=$rev" >> "${GITHUB_OUTPUT:-/dev/stdout}"

      - id: cache
        uses: actions/cache@v6
        with:
          path: ~/.cargo/bin/eventbook
          key: eventbook-${{ runner.os }}-${{ runner.arch }}-${{ steps.eventbook.outputs.rev }}

      - name: Compile eventbook
        if: steps.cache.outputs.cache-hit != 'true'
        env:
          EVENTBOOK_GIT_URL: @URL@
          EVENTBOOK_REV: ${{ steps.eventbook.outputs.rev }}
        run: cargo install --locked --git "$EVENTBOOK_GIT_URL" ${EVENTBOOK_REV:+--rev "$EVENTBOOK_REV"} eventbook
