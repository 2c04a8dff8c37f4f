{-# LANGUAGE PatternSynonyms, ViewPatterns #-}

-- | The declarations that every random module imports. library.py describes them.
module Library where

data X

data Y

data S index

data Void

newtype Fix f = In (f (Fix f))

data Step a = Step !a

data Apply f a = Apply !(f a) | Skip

-- | An abstract sequence, which is matched from either end. The flags say whether it is `Empty`, and whether each end
-- matches even so. That leaves the synonyms as independent as their complete sets allow.
data Seq a = Seq Bool (Bool, a, Seq a) (Bool, Seq a, a)

front :: Seq a -> Maybe (a, Seq a)
front (Seq empty (anyway, item, rest) _) = if anyway || not empty then Just (item, rest) else Nothing

back :: Seq a -> Maybe (Seq a, a)
back (Seq empty _ (anyway, rest, item)) = if anyway || not empty then Just (rest, item) else Nothing

pattern Empty :: Seq a
pattern Empty <- Seq True _ _

pattern Front :: a -> Seq a -> Seq a
pattern Front item rest <- (front -> Just (item, rest))

pattern Back :: Seq a -> a -> Seq a
pattern Back rest item <- (back -> Just (rest, item))

{-# COMPLETE Empty, Front #-}

{-# COMPLETE Empty, Back #-}
