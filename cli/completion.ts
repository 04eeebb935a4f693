/** Writes scripts that complete commands and flags in a shell, from the definitions of the commands. */
import type { Command, Option } from 'commander';

export const shells = ['bash', 'zsh', 'powershell'] as const;

/** The words that may follow a command, or a command and a flag that takes one of a few values. */
function wordsByContext(program: Command): Map<string, string[]> {
  const flagsOf = ({ short, long }: Option): string[] => [short, long].filter((flag) => flag !== undefined);
  const help = program.createHelp();
  const words = new Map([
    [
      'gzlens',
      [
        ...help.visibleCommands(program).map((command) => command.name()),
        ...help.visibleOptions(program).flatMap(flagsOf),
      ],
    ],
  ]);
  for (const command of program.commands) {
    const options = help.visibleOptions(command);
    words.set(command.name(), options.flatMap(flagsOf));
    for (const option of options)
      for (const flag of option.argChoices ? flagsOf(option) : [])
        words.set(`${command.name()} ${flag}`, option.argChoices ?? []);
    const choices = command.registeredArguments.at(0)?.argChoices;
    if (choices) words.set(`${command.name()} ${command.name()}`, choices);
  }
  return words;
}

/** Each script offers the values of the flag before the cursor, else flags after a hyphen, else files. */
export function completionScript(program: Command, shell: (typeof shells)[number]): string {
  const contexts = [...wordsByContext(program)];
  if (shell === 'powershell') {
    const rows = contexts.map(([context, words]) => `  $known['${context}'] = '${words.join(' ')}'`);
    return `Register-ArgumentCompleter -Native -CommandName gzlens -ScriptBlock {
  param($word, $line, $cursor)
  $known = [hashtable]::new()
${rows.join('\n')}
  $before = @($line.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  $words = if ($before.Count -lt 2) { $known['gzlens'] } else { $known["$($before[1]) $($before[-1])"] }
  if (!$words -and $word.StartsWith('-')) { $words = $known[$before[1]] }
  if ($words) { $words.Split(' ') | Where-Object { $_.StartsWith($word) } }
}
`;
  }
  const lookUp = `_gzlens_words() {
  case $1 in
${contexts.map(([context, words]) => `    '${context}') echo '${words.join(' ')}' ;;`).join('\n')}
  esac
}
`;
  return shell === 'bash'
    ? `${lookUp}_gzlens() {
  local word=\${COMP_WORDS[COMP_CWORD]} context="\${COMP_WORDS[1]} \${COMP_WORDS[COMP_CWORD-1]}" found
  ((COMP_CWORD > 1)) || context=gzlens
  found=$(_gzlens_words "$context")
  [[ -z $found && $word == -* ]] && found=$(_gzlens_words "\${COMP_WORDS[1]}")
  COMPREPLY=($(compgen -W "$found" -- "$word"))
}
complete -o default -F _gzlens gzlens
`
    : `${lookUp}_gzlens() {
  local context="\${words[2]} \${words[CURRENT-1]}" found
  ((CURRENT > 2)) || context=gzlens
  found=$(_gzlens_words "$context")
  [[ -z $found && \${words[CURRENT]} == -* ]] && found=$(_gzlens_words "\${words[2]}")
  if [[ -n $found ]]; then compadd -- \${=found}; else _files; fi
}
compdef _gzlens gzlens
`;
}
