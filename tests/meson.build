# Seconds for one test: enough under sanitizers on a busy machine.
test_timeout = 900

subdir('support')
subdir('unit')
subdir('fuzz')
