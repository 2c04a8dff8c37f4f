{-# LANGUAGE MagicHash #-}

-- | Runs a match on all small values, undefined ones included. A value is chosen only as far as the match looks at it,
-- and so is what a view function returns. Each run follows a plan of choices, and plans the runs that differ from it.
module Probe (Gen, oneOf, lazy, strict, view, opaque, trying, probe) where

import Control.Exception
import Control.Monad.IO.Class (liftIO)
import Control.Monad.Trans.Reader
import Data.IORef
import Data.Maybe (fromMaybe, listToMaybe)
import qualified Data.Sequence as Queue
import qualified Data.Set as Set
import GHC.Exts (Any, Int (I#), dataToTag#)
import GHC.Exts.Heap (GenClosure (ConstrClosure, name), getClosureData)
import System.IO.Unsafe (unsafeInterleaveIO, unsafePerformIO)
import Unsafe.Coerce (unsafeCoerce)

-- | Makes a defined value. It reads how many strict fields lie around that.
type Gen = ReaderT Int IO

data Stop = Diverged | NoSuchValue deriving (Show)

instance Exception Stop

data Run = Run
  { plan :: [Int],
    -- | The choices so far, latest first, each with the number of options.
    made :: [(Int, Int)],
    results :: [((String, Maybe Int), Any)],
    arm :: Maybe Int
  }

mostRuns, mostStrictFields :: Int
mostRuns = 20000
mostStrictFields = 3

{-# NOINLINE current #-}
current :: IORef Run
current = unsafePerformIO (newIORef (Run [] [] [] Nothing))

oneOf :: [Gen a] -> Gen a
oneOf [] = liftIO (throwIO NoSuchValue)
oneOf options = do
  run <- liftIO (readIORef current)
  let choice = fromMaybe 0 (listToMaybe (plan run))
  liftIO (writeIORef current run {plan = drop 1 (plan run), made = (choice, length options) : made run})
  options !! choice

start :: Gen a -> IO a
start gen = runReaderT gen 0

lazy, strict :: Gen a -> Gen a
lazy gen = liftIO (unsafeInterleaveIO (start (oneOf [gen, liftIO (throwIO Diverged)])))
strict gen = ask >>= \depth -> if depth < mostStrictFields then local (+ 1) gen else oneOf []

coin :: Gen Bool
coin = oneOf [pure False, pure True]

remembered :: (String, Maybe Int) -> Gen a -> IO a
remembered key gen = readIORef current >>= maybe choose (pure . unsafeCoerce) . lookup key . results
  where
    choose = do
      result <- start gen
      modifyIORef current (\run -> run {results = (key, unsafeCoerce result) : results run})
      pure result

-- | Throughout a run, one pure function: a constant, or one that looks at its argument's constructor.
{-# NOINLINE view #-}
view :: String -> Gen result -> argument -> result
view name gen argument = unsafePerformIO $ do
  looks <- remembered ("whether it looks: " ++ name, Nothing) coin
  tag <- if looks then Just <$> (evaluate argument >>= headOf) else pure Nothing
  remembered (name, tag) (lazy gen)

-- | An Int itself, or else the number of the value's constructor.
headOf :: a -> IO Int
headOf value = do
  closure <- getClosureData value
  pure $ case closure of
    ConstrClosure {name = "I#"} -> unsafeCoerce value
    _ -> I# (dataToTag# value)

-- | A guard of which nothing is known. The number tells it from the others.
{-# NOINLINE opaque #-}
opaque :: Int -> Bool
opaque number = unsafePerformIO (remembered ("opaque", Just number) coin)

-- | A guard that fails, and notes which arm comes next.
{-# NOINLINE trying #-}
trying :: Int -> Bool
trying next = unsafePerformIO (False <$ modifyIORef current (\run -> run {arm = Just next}))

-- | A negative result means that an enclosing match took the value.
outcome :: Gen Int -> IO [String]
outcome call = (chosen <$> (start call >>= evaluate)) `catches` [Handler stopped, Handler failed]
  where
    chosen number = ["chooses " ++ show number | number >= 0]
    stopped Diverged = maybe [] (\number -> ["diverges " ++ show number]) . arm <$> readIORef current
    stopped NoSuchValue = pure []
    failed (PatternMatchFail _) = pure ["fails 0"]

-- | Prints each outcome that some run has. The runs that depart least from the first options come first.
probe :: String -> Gen Int -> IO ()
probe name call = explore mostRuns (Queue.singleton []) Set.empty
  where
    explore left (planned Queue.:<| waiting) seen | left > 0 = do
      writeIORef current (Run planned [] [] Nothing)
      found <- outcome call
      choices <- reverse . made <$> readIORef current
      let others =
            [ map fst (take position choices) ++ [other]
              | (position, (_, options)) <- drop (length planned) (zip [0 ..] choices),
                other <- [1 .. options - 1]
            ]
      explore (left - 1) (waiting <> Queue.fromList others) $! foldr Set.insert seen found
    explore _ _ seen = mapM_ (\found -> putStrLn (name ++ " " ++ found)) seen
