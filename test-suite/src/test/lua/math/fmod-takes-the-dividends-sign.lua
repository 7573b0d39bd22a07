for _, pair in ipairs{{17, 5}, {-17, 5}, {17, -5}, {-20, 5}, {5.75, 0.5}, {2 ^ 60, 7}, {3, math.huge}} do
  print(math.fmod(pair[1], pair[2]), pair[1] % pair[2] == math.mod(pair[1], pair[2]))
end
