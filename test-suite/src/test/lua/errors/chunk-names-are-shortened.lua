for _, name in ipairs({"=plain", "@file.lua", "two\nlines", "@" .. ("d/"):rep(40) .. "f.lua", ("s"):rep(80), "=" .. ("n"):rep(80), ""}) do
  print(pcall(loadstring("error('x')", name)))
end
