- id: pyacc-build
  name: pyacc build
  description: Generate the stale modules that [tool.pyacc] lists.
  entry: pyacc build --quiet
  language: python
  pass_filenames: false
  files: \.(y|yy|g|bnf|ebnf|l|ll|lex|j2|py|toml)$

- id: pyacc-verify
  name: pyacc build --verify
  description: Fail if a module that [tool.pyacc] lists is out of date.
  entry: pyacc build --quiet --verify
  language: python
  pass_filenames: false
  files: \.(y|yy|g|bnf|ebnf|l|ll|lex|j2|py|toml)$
