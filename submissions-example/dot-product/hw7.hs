module Hw7 where

letters :: [a] -> [(Char, a)]
letters = zip "abc"

clamp :: Ord a => a -> a -> a -> a
clamp lo hi x
  | x < lo = lo
  | otherwise = min x hi

-- 3) Integral a => [a] -> [a]
-- 4) no type

-- both :: m a -> m (a, a)
both :: Monad m => m a -> m (a, a)
both m = do
  x <- m
  y <- m
  return (x, y)

-- 6)
listed f = maybe [] (\x -> [f x])
