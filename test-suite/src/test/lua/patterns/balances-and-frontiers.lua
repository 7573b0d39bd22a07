print(("f(a(b)c) (d"):match("%b()"), ("(("):match("%b()"), ("|a|b|"):match("%b||"))
print(("cat concat cat"):gsub("%f[%w]cat%f[%W]", "dog"))
print(("one two"):gsub("%f[%w]", "<"))
print(("end"):find("%f[%z]"))
