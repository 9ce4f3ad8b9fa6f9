const {
  CONTENTFUL_SPACE_ID,
  CONTENTFUL_DELIVERY_TOKEN,
  CONTENTFUL_API_URL = "https://api.contentful.com",
} = process.env;

// Published content is served by the `cdn` twin of the management host.
const host = CONTENTFUL_API_URL.replace("//api.", "//cdn.").replace(/\/$/, "");

export async function fetchPosts() {
  if (!CONTENTFUL_SPACE_ID || !CONTENTFUL_DELIVERY_TOKEN) {
    throw new Error(
      "Set CONTENTFUL_SPACE_ID and CONTENTFUL_DELIVERY_TOKEN in .env, or run the recipe again.",
    );
  }
  const posts = [];
  for (;;) {
    const query = new URLSearchParams({
      content_type: "blogPost",
      order: "sys.id",
      skip: posts.length,
    });
    const response = await fetch(
      `${host}/spaces/${CONTENTFUL_SPACE_ID}/environments/master/entries?${query}`,
      {
        headers: { authorization: `Bearer ${CONTENTFUL_DELIVERY_TOKEN}` },
      },
    );
    if (!response.ok)
      throw new Error(`Contentful answered ${response.status}.`);
    const { items, total } = await response.json();
    posts.push(...items.map((item) => item.fields));
    if (items.length === 0 || posts.length >= total) return posts;
  }
}
