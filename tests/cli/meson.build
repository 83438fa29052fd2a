# Each is NAME_test.py, which runs the built command.
command_tests = [
  'compile',
  'draw',
  'dump',
  'effect',
  'extract',
  'include',
  'input',
  'layers',
  'options',
  'output',
  'readers',
  'usage',
]

# A sanitizer reserves more address space than these tests allow.
if get_option('b_sanitize') == 'none' and host_machine.system() == 'linux'
  command_tests += 'limits'
endif

foreach name : command_tests
  test(
    'command-' + name,
    python,
    args: ['-B', files(name + '_test.py')],
    env: {'DX9SPV': dx9spv_command.full_path()},
    depends: dx9spv_command,
    suite: name in ['compile', 'extract'] ? ['cli', 'threads'] : 'cli',
    timeout: test_timeout,
  )
endforeach
