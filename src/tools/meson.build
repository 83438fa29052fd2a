subdir('runner')
subdir('cli')
