//! A codec, which makes any `AsyncRead` an async stream of tokens.

use std::io;

use lexgen::{Feeder, Lexer};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::Decoder;

use crate::{Item, Token};

pub struct TokenCodec(Feeder<Token>);

impl TokenCodec {
    /// `token_limit` bounds the memory that a peer can take up.
    pub fn new(token_limit: usize) -> Self {
        Self(Token::feeder().token_limit(token_limit))
    }
}

impl Decoder for TokenCodec {
    type Item = Item;
    type Error = io::Error;

    fn decode(&mut self, bytes: &mut BytesMut) -> io::Result<Option<Item>> {
        self.0.feed(bytes);
        bytes.clear();
        Ok(self.0.next_spanned()?)
    }

    fn decode_eof(&mut self, bytes: &mut BytesMut) -> io::Result<Option<Item>> {
        self.0.feed(bytes);
        bytes.clear();
        self.0.finish();
        Ok(self.0.next_spanned()?)
    }
}

#[cfg(test)]
mod tests {
    use tokio::io::AsyncWriteExt;
    use tokio::net::{TcpListener, TcpStream};
    use tokio_stream::StreamExt;
    use tokio_util::codec::FramedRead;

    use super::*;

    /// The client's end of a new local connection, and the tokens at the server's end.
    async fn connect() -> io::Result<(TcpStream, FramedRead<TcpStream, TokenCodec>)> {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        let client = TcpStream::connect(listener.local_addr()?).await?;
        let (server, _) = listener.accept().await?;
        Ok((client, FramedRead::new(server, TokenCodec::new(100))))
    }

    #[tokio::test]
    async fn each_token_comes_while_the_client_waits() -> io::Result<()> {
        let (mut client, mut tokens) = connect().await?;
        // The first write ends inside a token, and inside its `é`.
        client.write_all(b"set \"caf\xc3").await?;
        let word = |text: &str| Ok(Token::Word(text.into()));
        assert_eq!(tokens.try_next().await?, Some((word("set"), 0..3)));
        client.write_all(b"\xa9\";").await?;
        let text = Ok(Token::Text("café".into()));
        assert_eq!(tokens.try_next().await?, Some((text, 4..11)));
        assert_eq!(tokens.try_next().await?, Some((Ok(Token::End), 11..12)));
        client.write_all(b"quit").await?;
        client.shutdown().await?;
        assert_eq!(tokens.try_next().await?, Some((word("quit"), 12..16)));
        assert_eq!(tokens.try_next().await?, None);
        Ok(())
    }

    #[tokio::test]
    async fn a_token_past_the_limit_is_an_error() -> io::Result<()> {
        let (mut client, mut tokens) = connect().await?;
        client.write_all(&[b'a'; 101]).await?;
        let error = tokens.try_next().await.unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::InvalidData);
        Ok(())
    }
}
