foreach header : ['spirv.h', 'GLSL.std.450.h']
  configure_file(input: native_include_dir / 'spirv/unified1' / header, output: header, copy: true)
endforeach
