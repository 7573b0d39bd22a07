for _, source in ipairs({"x =", "x = 'open", "for i = 1 do end", "break", "f(\n\n", "x = 1e", "return 1 2", "a.b:c = 1"}) do
  print(loadstring(source))
end
