name: typegrade
description: Grades type-inference homework, with annotations and a job summary
inputs:
  mode:
    description: "`class` lints the course and grades everyone; `check` checks one student"
    default: check
  config:
    description: The course's grader.toml
    required: true
  path:
    description: The hand-ins, or the one student's folder
    required: true
  sheet:
    description: The sheets to grade, with commas between them
  fail-under:
    description: Fail if anyone is below this percentage
runs:
  using: composite
  steps:
    - name: Build grade
      shell: bash
      run: cargo install --quiet --locked --path "$GITHUB_ACTION_PATH/../../.." --root "$RUNNER_TEMP/typegrade"
    # Inputs reach the script through the environment, so that none can be taken for shell code.
    - name: Grade
      shell: bash
      env:
        MODE: ${{ inputs.mode }}
        CONFIG: ${{ inputs.config }}
        WORK: ${{ inputs.path }}
        SHEET: ${{ inputs.sheet }}
        FAIL_UNDER: ${{ inputs.fail-under }}
      run: |
        grade="$RUNNER_TEMP/typegrade/bin/grade"
        flags=(--config "$CONFIG" --format github ${SHEET:+--sheet "$SHEET"} ${FAIL_UNDER:+--fail-under "$FAIL_UNDER"})
        case "$MODE" in
          class) "$grade" lint --config "$CONFIG"; "$grade" "${flags[@]}" -- "$WORK" ;;
          check) "$grade" check "${flags[@]}" -- "$WORK" ;;
          *) echo "mode must be class or check" >&2; exit 2 ;;
        esac
