# What ./dev demo draws.
test(
  'demo',
  dx9spv_command,
  args: ['test', '--validate', files('sphere.shader_test')],
  timeout: test_timeout,
)
