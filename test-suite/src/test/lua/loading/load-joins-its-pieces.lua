local pieces, i = {"ret", "urn 1", "0 + ", "...", "", "ignored"}, 0
print(load(function() i = i + 1 return pieces[i] end)(5))
print(load(function() return {} end))
print(load(function() end)())
